// Dash draws all of a page's figures before the browser may show any. Here those that are out of
// view wait their turn, a frame each, so that the first is seen as soon as it is ready.
(function () {
  let queue = Promise.resolve();
  const frame = () =>
    new Promise((done) => (document.hidden ? done() : requestAnimationFrame(() => setTimeout(done))));

  function inTurn(react) {
    return (plot, ...figure) => {
      const seen = plot.getBoundingClientRect().top < innerHeight - 120;
      if (seen && !plot.waiting) return react(plot, ...figure);
      // A later figure for the same place waits too, or the older one would be drawn over it.
      plot.waiting = (plot.waiting ?? 0) + 1;
      const drawn = queue.then(frame).then(() => {
        plot.waiting -= 1;
        return plot.isConnected ? react(plot, ...figure) : plot;
      });
      queue = drawn.catch(() => {});
      return drawn;
    };
  }

  // Plotly is loaded when the first figure needs it.
  let plotly;
  Object.defineProperty(window, "Plotly", {
    get: () => plotly,
    set(loaded) {
      if (loaded !== plotly) plotly = Object.assign(loaded, { react: inTurn(loaded.react) });
    },
  });
})();
