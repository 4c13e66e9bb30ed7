"""What it takes to live in a notebook: connections that drop, kernels that go, pages reopened."""
