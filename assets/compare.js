// A click on a point that stands for a stock opens that stock (components/figures/links.py).
(function () {
  const linked = new WeakSet();
  const stockOf = (event) => event.points.find((point) => point.data.meta === "stocks")?.customdata;

  // Plots come and go with the page, so each is wired up when the pointer first reaches it.
  document.addEventListener("pointerover", ({ target }) => {
    const plot = target.closest?.(".js-plotly-plot");
    if (!plot?.on || linked.has(plot)) return;
    linked.add(plot);
    plot.on("plotly_hover", (event) => plot.classList.toggle("linked-point", !!stockOf(event)));
    plot.on("plotly_unhover", () => plot.classList.remove("linked-point"));
    plot.on("plotly_click", (event) => {
      const stock = stockOf(event);
      if (!stock) return;
      // Relative, so that it holds under any prefix.
      const address = `stock?${new URLSearchParams({ stock })}`;
      if (event.event.ctrlKey || event.event.metaKey) window.open(address);
      else window.dash_clientside.navigation.go({ address });
    });
  });
})();
