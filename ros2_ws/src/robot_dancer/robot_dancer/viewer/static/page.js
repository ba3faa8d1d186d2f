// Shows the state that channel.py sends, and sends back what the user asks for.
// All text goes in through textContent, so that a name is never read as markup.

const CHUNK_BYTES = 1 << 20;
const RETRY_MILLISECONDS = 1000;
const CHANNEL = new URL("channel", location.href.replace(/^http/, "ws"));
const byId = (id) => document.getElementById(id);
let socket;
const ask = (control, value = null, line = socket) => line.send(JSON.stringify({ control, value }));
let songFromPage = false;

function element(tag, text, className = "") {
  return Object.assign(document.createElement(tag), { textContent: text, className });
}

function choice(text, chosen, onclick) {
  const button = Object.assign(element("button", text), { onclick });
  button.setAttribute("aria-pressed", chosen);
  return button;
}

function statusRow([level, node, message]) {
  const row = element("li", "", `light level-${level}`);
  row.append(element("b", node), ` ${message}`);
  return row;
}

const show = {
  beat({ position, metre, tempo, confidence }) {
    const counts = Array.from({ length: Math.min(metre, 12) || 0 }, (_, n) => element("span", n + 1));
    counts[position - 1]?.setAttribute("aria-current", true);
    const unknownBar = tempo ? element("span", "●", "pulse") : element("span", "–");
    if (tempo) unknownBar.setAttribute("aria-current", true);
    byId("bar").replaceChildren(...(counts.length ? counts : [unknownBar]));
    byId("tempo").textContent = tempo ?? "–";
    byId("sure").textContent = !tempo ? "listening" : confidence && `${confidence} sure`;
  },
  chord({ name, next, key }) {
    byId("chord").textContent = name || "–";
    const details = [next && next !== name && `then ${next}`, key && `in ${key}`];
    byId("harmony").textContent = details.filter(Boolean).join(", ");
  },
  place({ song, where }) {
    byId("place").hidden = !where;
    byId("routine").textContent = song || "–";
    byId("where").textContent = where ?? "";
  },
  captions({ song, move, lyrics }) {
    if (!songFromPage) byId("song").textContent = song ?? "";
    byId("move").textContent = move || "–";
    byId("lyrics").textContent = lyrics ?? "";
  },
  status(rows) {
    const troubles = rows.filter(([level]) => level > 0);
    const worst = Math.max(0, ...troubles.map(([level]) => Math.min(level, 2)));
    byId("summary").className = `light level-${worst}`;
    byId("summary").textContent = ["All is well", "Running, with a warning", "Something is wrong"][worst];
    byId("troubles").replaceChildren(...troubles.map(statusRow));
    byId("nodes").replaceChildren(...rows.filter(([level]) => !level).map(statusRow));
  },
  controls(controls) {
    for (const [name, { value, choices }] of Object.entries(controls)) {
      const box = Object.assign(byId(name), { hidden: false });
      if (choices.length) {
        const buttons = choices.map((each) => choice(each, each === value, () => ask(name, each)));
        box.querySelector(".row").replaceChildren(...buttons);
      } else {
        const slider = box.querySelector("input");
        Object.assign(slider, { value, onchange: () => ask(name, slider.valueAsNumber) });
        box.querySelector("output").textContent = `${Math.round(1000 * value)} ms`;
      }
    }
  },
  sources({ songs, song, microphone, camera, megabytes }) {
    songFromPage = true;
    byId("sources").hidden = false;
    byId("song").textContent = "";
    byId("limit").textContent = `up to ${megabytes} MB`;
    byId("songs").replaceChildren(
      ...songs.map((name, n) => choice(name, n === song && !microphone, () => ask("song", n))),
    );
    for (const [name, on] of Object.entries({ microphone, camera })) {
      byId(name).setAttribute("aria-pressed", on);
      byId(name).onclick = () => ask(name, !on);
    }
  },
  notice({ text, level }) {
    Object.assign(byId("notice"), { textContent: text, hidden: !text, className: `level-${level}` });
  },
};

function showPicture(bytes) {
  const end = bytes.indexOf(0);
  const picture = byId(`${new TextDecoder().decode(bytes.subarray(0, end))}-picture`);
  const jpeg = new Blob([bytes.subarray(end + 1)], { type: "image/jpeg" });
  picture.hidden = !jpeg.size;
  URL.revokeObjectURL(picture.src);
  if (jpeg.size) picture.src = URL.createObjectURL(jpeg);
}

// A song has a websocket of its own, so that Stop never waits behind it.
function upload(file) {
  if (!file || byId("sources").hidden) return;
  const line = new WebSocket(CHANNEL);
  let sent = 0;
  line.onopen = () => ask("upload", { name: file.name, size: file.size }, line);
  line.onclose = () => (byId("progress").hidden = true);
  line.onmessage = ({ data }) => {
    const { upload: more, refused } = typeof data === "string" ? JSON.parse(data) : {};
    if (refused) show.notice({ text: refused, level: 2 });
    if (refused || more === false) line.close();
    if (!more) return;
    Object.assign(byId("progress"), { hidden: false, max: file.size, value: sent });
    line.send(file.slice(sent, (sent += CHUNK_BYTES)));
  };
}

function acceptDrops(target) {
  target.addEventListener("dragover", (event) => {
    event.preventDefault();
    byId("drop-cover").hidden = byId("sources").hidden;
  });
  target.addEventListener("drop", (event) => {
    event.preventDefault();
    byId("drop-cover").hidden = true;
    upload(event.dataTransfer.files[0]);
  });
}

// viser draws the scene; its own panel and messages are not wanted.
function adoptScene() {
  const scene = byId("scene").contentDocument;
  if (!scene) return;
  const style = scene.createElement("style");
  style.textContent = "body * { visibility: hidden !important } body canvas { visibility: visible !important }";
  scene.head?.append(style);
  acceptDrops(scene);
}

function enableControls(enabled) {
  for (const control of document.querySelectorAll("button, input")) control.disabled = !enabled;
}

// A laptop that has slept loses its websocket while the show goes on.
function connect() {
  socket = Object.assign(new WebSocket(CHANNEL), { binaryType: "arraybuffer" });
  socket.onopen = () => {
    show.notice({ text: "" });
    enableControls(true);
  };
  socket.onmessage = ({ data }) => {
    if (typeof data !== "string") return showPicture(new Uint8Array(data));
    for (const [part, value] of Object.entries(JSON.parse(data))) show[part]?.(value);
  };
  socket.onclose = () => {
    show.status([]);
    Object.assign(byId("summary"), { textContent: "Not connected", className: "light level-3" });
    show.notice({ text: "Robot Dancer does not answer. A new run prints a new address.", level: 3 });
    enableControls(false);
    setTimeout(connect, RETRY_MILLISECONDS);
  };
}

connect();
byId("stop").onclick = () => ask("stop");
byId("resume").onclick = () => ask("resume");
byId("notice").onclick = () => (byId("notice").hidden = true);
byId("file").onchange = ({ target }) => {
  upload(target.files[0]);
  target.value = "";
};
byId("drop-cover").ondragleave = () => (byId("drop-cover").hidden = true);
byId("scene").onload = adoptScene;
adoptScene();
acceptDrops(document);
