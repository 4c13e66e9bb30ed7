import matplotlib as mpl
import matplotlib.pyplot as plt
import pytest


@pytest.fixture(autouse=True)
def plain_matplotlib():
    with mpl.rc_context():
        mpl.rcdefaults()
        yield
    plt.close("all")
