// A host that gives a widget anywidget's documented model and nothing else, on a real kernel.
// As in VS Code, nothing tells the widget of a restart.
async (token) => {
  const models = new Map();
  const finished = new Map();
  const api = (method, path) => fetch(`/api/kernels${path}?token=${token}`, { method });
  let kernel;
  let socket;

  function post(msg_type, content) {
    const header = { msg_id: crypto.randomUUID(), msg_type, session: "stand-in", version: "5.3" };
    socket.send(JSON.stringify({ channel: "shell", header, parent_header: {}, metadata: {}, content }));
    return header.msg_id;
  }

  function open(comm_id, state) {
    const listeners = new Map();
    let unsaved = {};
    const emit = (event, ...rest) => [...(listeners.get(event) ?? [])].map((call) => call(...rest));
    const update = (changes) => {
      for (const [name, value] of Object.entries(changes)) {
        if (JSON.stringify(state[name]) === JSON.stringify(value)) continue;
        state[name] = value;
        emit(`change:${name}`);
      }
    };
    const model = {
      get: (name) => state[name],
      set(name, value) {
        unsaved[name] = value;
        update({ [name]: value });
      },
      save_changes() {
        post("comm_msg", { comm_id, data: { method: "update", state: unsaved } });
        unsaved = {};
      },
      send(content) {
        if (host.refusing) throw new Error("Cannot send");
        post("comm_msg", { comm_id, data: { method: "custom", content } });
      },
      on: (event, call) => listeners.set(event, (listeners.get(event) ?? new Set()).add(call)),
      off: (event, call) => listeners.get(event)?.delete(call),
    };
    models.set(comm_id, { model, update, emit });
  }

  async function show(data) {
    const el = document.body.appendChild(document.createElement("div"));
    const view = data["application/vnd.jupyter.widget-view+json"];
    if (!view) {
      el.innerHTML = data["text/html"] ?? "";
      return;
    }
    const { model } = models.get(view.model_id);
    const code = new Blob([model.get("_esm")], { type: "text/javascript" });
    const widget = await (await import(URL.createObjectURL(code))).default();
    await widget.initialize({ model });
    await widget.render({ model, el });
  }

  function receive({ msg_type, content, parent_header }) {
    const { comm_id, data } = content;
    if (msg_type === "comm_open") open(comm_id, data.state);
    if (msg_type === "display_data") show(data);
    if (msg_type === "execute_reply") finished.get(parent_header.msg_id)?.(content);
    if (msg_type !== "comm_msg") return;
    if (data.method === "custom") models.get(comm_id)?.emit("msg:custom", data.content, []);
    else if (host.updatesToLose > 0) host.updatesToLose--;
    else if (data.method === "update") models.get(comm_id)?.update(data.state);
  }

  const host = {
    refusing: false,
    updatesToLose: 0,
    keys: [],
    async start() {
      kernel = (await (await api("POST", "")).json()).id;
      const fresh = new WebSocket(`ws://${location.host}/api/kernels/${kernel}/channels?token=${token}`);
      fresh.onmessage = (event) => receive(JSON.parse(event.data));
      await new Promise((opened) => fresh.addEventListener("open", opened));
      socket = fresh;
    },
    stop: () => api("DELETE", `/${kernel}`).then(() => {}),
    run: (code) => new Promise((done) => finished.set(post("execute_request", { code, silent: false }), done)),
  };
  window.host = host;
  addEventListener("keydown", ({ key }) => /^(Control|Shift)$/.test(key) || host.keys.push(key));
  await host.start();
};
