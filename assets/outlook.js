// The outlook sheet's Print button. assets/environment.css lays the sheet out for paper.
document.addEventListener("click", ({ target }) => target.closest("#outlook-print") && print());
