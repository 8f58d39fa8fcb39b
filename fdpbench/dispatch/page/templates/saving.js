
// A saved sheet is a copy of its own section and of the sheets' style. It has no script.
function saveSheet(sheet) {
  const file = document.implementation.createHTMLDocument(sheet.dataset.title);
  const copy = (node) => file.importNode(node, true);
  file.documentElement.lang = document.documentElement.lang;
  file.head.prepend(...all("meta, link[rel=icon], #sheet-style").map(copy));
  file.body.append(copy(sheet));
  file.querySelector(".save").remove();

  const name = [...sheet.dataset.title.replace(/[^\p{L}\p{M}\p{N}]+/gu, "-")].slice(0, 60).join("");
  const link = document.createElement("a");
  link.download = `${name.replace(/^-|-$/g, "") || "sheet"}.html`;
  link.href = URL.createObjectURL(new Blob(["<!DOCTYPE html>\n", file.documentElement.outerHTML], { type: "text/html" }));
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60000);
}

for (const button of all(".save")) button.onclick = () => saveSheet(button.closest(".sheet"));
