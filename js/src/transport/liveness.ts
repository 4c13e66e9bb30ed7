// Whether the kernel that made a widget is still there. anywidget does not say.
import { carrierOf, type Model } from "./model";

/** Returns a test of whether the kernel is gone, given the elements of the widget's views. */
export function watchKernel(model: Model): (views: HTMLElement[]) => boolean {
  const manager = model.widget_manager;
  let maker = manager?.kernel?.id;
  let carrier: Model | undefined;
  carrierOf(model).then(
    (found) => {
      carrier = found;
    },
    () => {}, // this host has no carrier, and no restarts that leave a widget standing
  );
  return (views) => {
    const kernel = manager?.kernel;
    maker ??= kernel?.id;
    return (
      // A restart cuts off every model, and the carrier is the one that we can see unwrapped.
      carrier?.comm_live === false ||
      // Views of saved state are marked so from the start.
      views.some((el) => el.classList.contains("jupyter-widgets-disconnected")) ||
      kernel === null ||
      kernel?.status === "dead" ||
      kernel?.id !== maker
    );
  };
}
