// Cells of the stock grids. React writes the names, so they stay text.
window.dashAgGridComponentFunctions = {
  StockLink: ({ value, data }) => React.createElement("a", { href: data.href, title: value }, value),
  EditButton: ({ data, setData }) =>
    React.createElement(
      "button",
      { className: "download", "aria-label": `Edit ${data.name}`, onClick: () => setData(data.id) },
      "Edit",
    ),
};

// The grid moves the focus from cell to cell, so Enter must reach the link or button inside.
document.addEventListener("keydown", (event) => {
  if (event.key === "Enter" && event.target.matches(".ag-cell")) {
    event.target.querySelector("a, button")?.click();
  }
});
