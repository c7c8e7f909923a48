// The SVG and PNG buttons of a figure. The file has a white background in either theme.
document.addEventListener("click", (event) => {
  const button = event.target.closest("button[data-format]");
  const plot = button?.closest(".card").querySelector(".js-plotly-plot");
  if (!plot) return;
  const { format, name } = button.dataset;
  window.Plotly.downloadImage(
    { data: plot.data, layout: { ...plot.layout, paper_bgcolor: "white" } },
    {
      format,
      filename: name,
      width: plot.clientWidth,
      height: plot.clientHeight,
      scale: format === "png" ? 3 : 1,
    },
  );
});
