// A clear sheet over a chart's plotting area. It reports its size, and pointer events as shares of it.
export default {
  render({ model, el }) {
    el.classList.add("vp-pointer");
    const tip = document.createElement("div");
    tip.className = "vp-tip";
    el.append(tip);

    // One event is in flight at a time, and later moves replace earlier ones, so no queue can build up.
    const queue = [];
    let waiting = null;
    const flush = () => {
      clearTimeout(waiting);
      waiting = queue.length ? setTimeout(flush, 1000) : null;
      if (queue.length) model.send(queue.shift());
    };
    const send = (kind, event, extra = {}) => {
      const box = el.getBoundingClientRect();
      post({ kind, ...extra, u: (event.clientX - box.left) / box.width, v: (box.bottom - event.clientY) / box.height });
    };
    const post = (message) => {
      const last = queue[queue.length - 1];
      if (last?.kind === message.kind && ["drag", "hover", "wheel", "size"].includes(message.kind)) {
        if (message.kind === "wheel") message.amount += last.amount;
        queue.pop();
      }
      queue.push(message);
      if (waiting === null) flush();
    };
    model.on("msg:custom", flush);

    let pressed = null, dragging = false;
    const listen = (name, handler, options) =>
      el.addEventListener(name, (event) => model.get("active") && handler(event), options);
    listen("pointerdown", (event) => {
      if (event.button !== 0) return;
      [pressed, dragging] = [event, false];
      el.setPointerCapture(event.pointerId);
    });
    listen("pointermove", (event) => {
      if (pressed && !dragging && Math.hypot(event.clientX - pressed.clientX, event.clientY - pressed.clientY) > 3) {
        dragging = true;
        tip.textContent = "";
        send("grab", pressed);
      }
      if (dragging) return send("drag", event);
      const box = el.getBoundingClientRect();
      const [x, y] = [event.clientX - box.left, event.clientY - box.top];
      const [across, down] = [x > box.width / 2 ? "calc(-100% - 12px)" : "12px", y > box.height / 2 ? "calc(-100% - 8px)" : "12px"];
      Object.assign(tip.style, { left: `${x}px`, top: `${y}px`, transform: `translate(${across}, ${down})` });
      if (!pressed) send("hover", event);
    });
    const release = (event) => {
      if (pressed) send(dragging ? "drop" : "click", event);
      [pressed, dragging] = [null, false];
    };
    listen("pointerup", release);
    listen("pointercancel", release);
    listen("dblclick", (event) => send("double", event));
    listen("contextmenu", (event) => {
      event.preventDefault();
      event.stopPropagation();
      send("right", event);
    });
    listen("wheel", (event) => {
      if (!model.get("zooms")) return;
      event.preventDefault();
      send("wheel", event, { amount: event.deltaY * (event.deltaMode ? 30 : 1) });
    }, { passive: false });

    const update = () => {
      tip.textContent = model.get("tip");
      el.style.cursor = model.get("cursor");
      el.style.touchAction = model.get("active") ? "none" : "auto";
    };
    for (const name of ["tip", "cursor", "active"]) model.on(`change:${name}`, update);
    update();
    const sizes = new ResizeObserver(() => {
      if (el.clientWidth && el.clientHeight) post({ kind: "size", u: el.clientWidth, v: el.clientHeight });
    });
    sizes.observe(el);
    return () => sizes.disconnect();
  },
};
