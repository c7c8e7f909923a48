// Send dropped or chosen files to the server as they are. Dash's own upload would turn them into
// one base64 string, which a browser cannot hold for the largest Stock Synthesis reports.
(function () {
  const zone = () => document.getElementById("upload");
  const report = (data) => window.dash_clientside.set_props("uploaded", { data });
  const say = (children) => window.dash_clientside.set_props("upload-status", { children });

  function send(files) {
    if (!files.length || !zone()) return;
    const { address, limit } = zone().dataset;
    const names = files.map((file) => file.name).join(", ");
    if (files.reduce((sum, file) => sum + file.size, 0) > Number(limit)) {
      report({ error: `${names}: over the limit of ${Math.floor(limit / 2 ** 20)} MB an upload.` });
      return;
    }
    const form = new FormData();
    for (const file of files) form.append("files", file);
    const request = new XMLHttpRequest();
    request.upload.onprogress = ({ loaded, total }) =>
      say(`Sending… ${Math.floor((100 * loaded) / total)}%`);
    request.onloadend = () => {
      say("");
      const plain = request.getResponseHeader("Content-Type")?.startsWith("text/plain");
      if (request.status === 200 && plain) report({ token: request.responseText, names });
      else if (plain) report({ error: request.responseText });
      else report({ error: `${names} could not be sent. For a folder, drop its files or a zip.` });
    };
    request.open("POST", address);
    request.setRequestHeader("X-Requested-With", "Yearclass");
    request.send(form);
  }

  const chooser = Object.assign(document.createElement("input"), {
    id: "upload-files",
    type: "file",
    multiple: true,
    hidden: true,
    onchange() {
      send([...chooser.files]);
      // So that the same file can be chosen again.
      chooser.value = "";
    },
  });
  document.body.append(chooser);

  document.addEventListener("click", ({ target }) => target.closest("#upload") && chooser.click());

  // The whole page takes a drop, or a near miss would make the browser open the file instead.
  for (const kind of ["dragover", "dragleave", "drop"]) {
    document.addEventListener(kind, (event) => {
      if (!zone() || !event.dataTransfer.types.includes("Files")) return;
      event.preventDefault();
      zone().classList.toggle("over", kind === "dragover");
      if (kind === "drop") send([...event.dataTransfer.files]);
    });
  }
})();
