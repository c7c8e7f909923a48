// The URL is the state of the page. This keeps it in step with links, controls and Back,
// and tells pages/router.py when to draw.
(function () {
  const dash = (window.dash_clientside = window.dash_clientside || {});
  // True from a navigation until its page is drawn: the controls in view are the old page's.
  let leaving = false;

  const spelled = (value) => (value === null || value === undefined ? "" : String(value));

  function draw(byControl) {
    if (!byControl) leaving = true;
    const data = { path: location.pathname, search: location.search, byControl, at: Date.now() };
    data.origin = location.origin;
    dash.set_props("route", { data });
  }

  function open(address) {
    const url = new URL(address, location.href);
    if (url.pathname !== location.pathname) scrollTo(0, 0);
    if (url.href !== location.href) history.pushState(null, "", url);
    draw(false);
  }

  addEventListener("popstate", () => draw(false));

  document.addEventListener("click", (event) => {
    const link = event.target.closest("a[href]");
    const plain = !(event.button || event.ctrlKey || event.metaKey || event.shiftKey);
    if (link && plain && link.origin === location.origin && !link.hasAttribute("download")) {
      event.preventDefault();
      // These stand at the foot of a page, and may lead to another view of the same one.
      if (link.closest(".next-step, .rows")) scrollTo(0, 0);
      open(link.href);
    }
  });

  // When a login has run out, loading the page again leads to the form, and from there back here.
  const plainFetch = window.fetch;
  window.fetch = async (...request) => {
    const response = await plainFetch(...request);
    if (response.status === 401) location.reload();
    return response;
  };

  dash.navigation = {
    go(request) {
      open(request?.address || location.href);
    },

    redraw(signal) {
      if (signal) draw(signal === "running");
    },

    arrived(shown) {
      document.title = shown.title;
      leaving = false;
    },

    pickStock(stock, shown) {
      if (!stock || !shown || stock === shown.stock) return;
      const settings = new URLSearchParams(shown.stockPage === shown.path ? location.search : "");
      settings.set("stock", stock);
      // A page lists the settings, such as a catch or Blim, that mean nothing for another stock.
      const own = document.querySelector("[data-stock-settings]")?.dataset.stockSettings;
      for (const name of ["run", ...(own?.split(",") ?? [])]) settings.delete(name);
      open(`${shown.stockPage}?${settings}`);
    },

    writeSettings() {
      const { triggered, triggered_id: id } = dash.callback_context;
      // A user changes one control at a time; a new page brings all of its own at once.
      if (leaving || triggered.length !== 1 || !id) return;
      const settings = new URLSearchParams(location.search);
      const name = id.setting ?? id.switch;
      const text = spelled(triggered[0].value);
      if (text === (settings.get(name) ?? id.default)) return;
      settings.set(name, text);
      const address = `?${settings}`.replaceAll("%2C", ",");
      history[id.live ? "pushState" : "replaceState"](null, "", address);
      if (id.live) draw(true);
    },
  };
})();
