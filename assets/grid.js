// Cells of the grids. React writes the names, so they stay text.
window.dashAgGridComponentFunctions = {
  StockLink: ({ value, data }) => React.createElement("a", { href: data.href, title: value }, value),
  EditButton: ({ data, setData }) =>
    React.createElement(
      "button",
      { className: "download", "aria-label": `Edit ${data.name}`, onClick: () => setData(data.id) },
      "Edit",
    ),
  // The browser's own menu opens at one click, where the grid's editor needs two.
  Menu: ({ value, data, colDef, setData }) =>
    React.createElement(
      "select",
      { value, "aria-label": `${colDef.headerName}: ${data.title}`, onChange: (event) => setData(event.target.value) },
      data[`${colDef.field}s`].map((each) => React.createElement("option", { key: each }, each)),
    ),
  RowButtons: ({ data, setData }) =>
    [
      ["first", "⤒", "Put first"],
      ["up", "↑", "Move up"],
      ["down", "↓", "Move down"],
      ["remove", "✕", "Remove"],
    ].map(([key, sign, title]) =>
      React.createElement(
        "button",
        { key, title, className: "download", "aria-label": `${title}: ${data.title}`, onClick: () => setData(key) },
        sign,
      ),
    ),
};

window.dashAgGridFunctions = {
  ...window.dashAgGridFunctions,
  isInside: ({ event }) => event.target.matches("select, button"),
  briefly: (value) => value?.toLocaleString("en", { maximumSignificantDigits: 8 }) ?? "",
};

// The grid moves the focus from cell to cell, so Enter must reach the link or button inside.
document.addEventListener("keydown", (event) => {
  if (event.key === "Enter" && event.target.matches(".ag-cell")) {
    const inside = event.target.querySelectorAll("a, button, select");
    if (inside.length === 1 && !inside[0].matches("select")) inside[0].click();
    else inside[0]?.focus();
  }
});
