// Requests to Python and their replies, in order, and whether the kernel is there to answer.

import { watchKernel } from "./liveness";
import { type Message, withRealIds } from "./messages";
import type { Model } from "./model";

export type Kernel = "live" | "busy" | "dead";

interface Reply {
  ticket: string;
  serial: number;
  result?: unknown;
  error?: string;
}

interface Request {
  ticket: string;
  message: Message;
  sentAt?: number;
  reply?: Reply;
  settle(outcome: { result?: unknown } | undefined): void;
}

const PATIENCE = 700; // milliseconds without a reply after which the kernel counts as busy
const HEARTBEAT = 250;

export class Channel {
  kernel: Kernel = "live";
  error = "";
  readonly realIds = new Map<number, number>();
  protected requests: Request[] = [];
  private readonly views = new Map<() => void, HTMLElement>();
  private readonly undo: (() => void)[] = [];
  // Other browser tabs hear our replies too.
  private readonly prefix = Math.random().toString(36).slice(2);
  private readonly isGone: ReturnType<typeof watchKernel>;
  private tickets = 0;
  private unseen = "";
  private heardAt = 0;
  private announcing = false;
  private heartbeat = 0;

  constructor(readonly model: Model) {
    this.isGone = watchKernel(model);
    this.listen("msg:custom", (reply: Reply) => this.receive(reply));
    this.listen("change:_serial", () => this.changed());
  }

  protected listen(event: string, listener: (content: never) => void): void {
    this.model.on(event, listener);
    this.undo.push(() => this.model.off(event, listener));
  }

  /** Redraw a view after each change, until the returned function is called. */
  watch(el: HTMLElement, redraw: () => void): () => void {
    this.views.set(redraw, el);
    this.heartbeat ||= window.setInterval(() => this.checkKernel(), HEARTBEAT);
    this.checkKernel();
    this.changed();
    return () => {
      this.views.delete(redraw);
      if (!this.views.size) this.rest();
    };
  }

  close(): void {
    this.views.clear();
    this.rest();
    for (const undo of this.undo.splice(0)) undo();
  }

  private rest(): void {
    clearInterval(this.heartbeat);
    this.heartbeat = 0;
  }

  get pending(): Message[] {
    return this.requests.map((request) => request.message);
  }

  /** Something that the user did awaits its answer. */
  get busy(): boolean {
    return this.pending.some(({ op }) => op !== "work");
  }

  /** Resolves once the views that follow from it have arrived; to undefined if it failed. */
  request(message: Message): Promise<{ result?: unknown } | undefined> {
    if (this.kernel === "dead") {
      this.fail("That needs a kernel. Run the cell again.");
      return Promise.resolve(undefined);
    }
    if (message.op !== "work" && message.op !== "select") this.error = "";
    return new Promise((settle) => {
      this.requests.push({ ticket: `${this.prefix}-${this.tickets++}`, message, settle });
      this.flush();
      this.changed();
    });
  }

  fail(error: string): void {
    this.error = error;
    this.changed();
  }

  private flush(): void {
    for (const request of this.requests) {
      if (request.sentAt !== undefined) continue;
      const message = withRealIds(request.message, this.realIds);
      if (!message) return;
      request.sentAt = performance.now();
      try {
        this.model.send({ ...message, ticket: request.ticket });
      } catch {
        this.lose();
        return;
      }
    }
  }

  private receive(reply: Reply): void {
    const place = this.requests.findIndex((request) => request.ticket === reply.ticket);
    if (place < 0) return;
    this.heardAt = performance.now();
    // Replies come in order, so an earlier one that is missing went with a dropped connection.
    const lost = { ...reply, result: undefined, error: undefined };
    this.requests.slice(0, place + 1).forEach((request, index) => {
      request.reply ??= index < place ? lost : reply;
      if (request.message.op !== "add") return;
      const { standIn } = request.message;
      const { result } = request.reply;
      this.realIds.set(standIn, typeof result === "number" ? result : standIn);
    });
    this.flush();
    this.changed();
  }

  /** A reply can overtake its views, so it counts only once they are here too. */
  private settle(): void {
    const serial = Number(this.model.get("_serial"));
    for (let first = this.requests[0]; first?.reply; first = this.requests[0]) {
      if (first.reply.serial > serial) break;
      this.requests.shift();
      if (first.reply.error) this.error = first.reply.error;
      first.settle(first.reply.error ? undefined : first.reply);
      if (first.message.op !== "work") this.unseen = first.ticket;
    }
    // In marimo, the one host without a carrier, only a trait set here re-runs dependent cells.
    // A click makes two requests, and they should re-run once.
    if (!this.unseen || this.busy) return;
    if (!this.model.get("_carrier")) {
      this.model.set("_seen", this.unseen);
      this.model.save_changes();
    }
    this.unseen = "";
  }

  protected changed(): void {
    if (this.announcing) return;
    this.announcing = true;
    queueMicrotask(() => {
      this.settle();
      if (this.kernel === "busy" && !this.overdue) this.kernel = "live";
      if (this.views.size && !this.requests.length && this.kernel !== "dead") this.idle();
      this.announcing = false;
      for (const redraw of this.views.keys()) redraw();
    });
  }

  /** Called when the widget is on screen and nothing awaits an answer. */
  protected idle(): void {}

  private get overdue(): boolean {
    const sentAt = this.requests[0]?.sentAt;
    return sentAt !== undefined && performance.now() - Math.max(sentAt, this.heardAt) > PATIENCE;
  }

  private checkKernel(): void {
    if (this.isGone([...this.views.values()])) {
      if (this.kernel !== "dead") this.lose();
      return;
    }
    const now = this.overdue ? "busy" : "live";
    if (now === this.kernel) return;
    this.kernel = now;
    this.changed();
  }

  private lose(): void {
    const lost = this.requests.splice(0);
    for (const request of lost) request.settle(undefined);
    if (lost.some(({ message }) => message.op !== "work" && message.op !== "select")) {
      this.error = "The kernel went away before it confirmed your last changes.";
    }
    this.kernel = "dead";
    this.changed();
  }
}
