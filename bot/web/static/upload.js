// Shows outcomes without leaving the page. The server keeps no list, so a download needs the file still chosen.
const form = document.getElementById("upload");
const file = document.getElementById("file");
const result = document.getElementById("result");
let latest = 0;

function tell(kind, textContent) {
  result.replaceChildren(Object.assign(document.createElement("p"), { className: kind, textContent }));
}

form.addEventListener("change", (event) => {
  latest++;
  // Outcomes go stale with any change, and what was said of the columns with a change of file.
  const roles = event.target === file ? null : result.querySelector(".roles");
  result.replaceChildren(...(roles ? [roles] : []));
  file.setCustomValidity(file.files[0]?.size > Number(file.dataset.maxBytes) ? file.dataset.tooLarge : "");
});

form.addEventListener("submit", async (event) => {
  if (event.submitter?.hasAttribute("formaction")) return;
  event.preventDefault();
  const mine = ++latest;
  const body = new FormData(form);
  tell("inset", "Working through the list…");
  const html = await fetch(form.action, { method: "POST", body })
    .then((response) => response.text())
    .catch(() => "");
  if (mine !== latest) return;
  const page = new DOMParser().parseFromString(html, "text/html");
  const answered = page.getElementById("result");
  if (answered) {
    result.replaceChildren(...answered.childNodes);
    for (const fallback of result.querySelectorAll("noscript")) fallback.remove();
  } else {
    const unsent = "The list could not be sent. If you have edited it, choose it again.";
    tell("problem", page.querySelector("main p")?.textContent ?? unsent);
  }
  result.focus();
});
