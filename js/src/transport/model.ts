import { shieldKeys } from "../state/keys";

/** The part of anywidget's model that we use. An exported page plays the same part. */
export interface Model {
  get(name: string): unknown;
  set(name: string, value: unknown): void;
  save_changes(): void;
  send(content: unknown): void;
  on(event: string, listener: (content: never) => void): void;
  off(event: string, listener: (content: never) => void): void;
  widget_manager?: {
    get_model?(id: string): Promise<Model>;
    /** Only Jupyter's managers have this; null once the kernel is shut down. */
    kernel?: { id: string; status: string } | null;
  };
  comm_live?: boolean;
}

/** The hidden model that holds the bundle for all widgets of a kernel. */
export async function carrierOf(model: Model): Promise<Model | undefined> {
  const reference = model.get("_carrier");
  if (typeof reference !== "string") return undefined;
  return model.widget_manager?.get_model?.(reference.replace("IPY_MODEL_", ""));
}

/** A model that is ready to be shown in any number of views. */
export interface Opened {
  render(el: HTMLElement): () => void;
  close(): void;
}

/** anywidget's entry points. The model is opened when it is first shown, since that can be slow. */
export function lifecycle(open: (model: Model) => Opened | Promise<Opened>) {
  let own: Model | undefined;
  let opened: Promise<Opened> | undefined;
  return {
    initialize({ model }: { model: Model }) {
      own = model;
      return () => void opened?.then((widget) => widget.close());
    },
    async render({ model, el }: { model: Model; el: HTMLElement }) {
      opened ??= Promise.resolve(open(own ?? model));
      el.textContent = "Loading paretowidget…";
      const widget = await opened;
      el.textContent = "";
      const undo = [widget.render(el), shieldKeys(el)];
      return () => {
        for (const step of undo) step();
      };
    },
  };
}
