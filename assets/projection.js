// The harvest slider writes to the number beside it, which is the control that the URL follows.
(function () {
  const dash = (window.dash_clientside = window.dash_clientside || {});
  // A drag passes many values. Only those on which it rests for this long are projected.
  const REST_MILLISECONDS = 90;
  let timer;
  let typed;

  dash.projection = {
    slide(value, number) {
      clearTimeout(timer);
      if (value === typed) return;
      typed = undefined;
      const tidy = Number(value.toPrecision(10));
      timer = setTimeout(() => dash.set_props(number, { value: tidy }), REST_MILLISECONDS);
    },
  };

  // The slider follows a typed number without writing its own rounded value back.
  document.addEventListener("change", ({ target }) => {
    if (!target.matches(".harvest .narrow input") || target.value === "") return;
    typed = Number(target.value);
    if (Number.isFinite(typed)) dash.set_props("harvest-slider", { value: typed });
  });
})();
