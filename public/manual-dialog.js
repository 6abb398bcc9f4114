// In the single file, the manual's pages are templates. This shows them in a dialog.
"use strict";

(() => {
  const dialog = Object.assign(document.createElement("dialog"), { ariaLabel: "Manual" });
  const close = Object.assign(document.createElement("button"), { textContent: "Close", className: "quiet" });
  const article = Object.assign(document.createElement("article"), { className: "prose" });
  close.onclick = () => dialog.close();
  dialog.append(close, article);
  document.body.append(dialog);

  addEventListener("click", (event) => {
    const link = event.target instanceof Element ? event.target.closest("a") : null;
    const [page, anchor] = (link?.getAttribute("href") ?? "").split("#");
    const template = document.getElementById(page);
    if (template instanceof HTMLTemplateElement) {
      event.preventDefault();
      article.replaceChildren(template.content.cloneNode(true));
      if (!dialog.open) dialog.showModal();
      dialog.scrollTop = 0;
      if (anchor) article.querySelector(`[id="${anchor}"]`)?.scrollIntoView();
    } else if (page === "index.html" && dialog.contains(link)) {
      event.preventDefault();
      // The share dialog may be open beneath.
      for (const open of document.querySelectorAll("dialog")) open.close();
      location.hash = anchor ?? "/";
    }
  });
})();
