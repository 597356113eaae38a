// Filters a map's table as one types, and fades the rest of the map. Without this, the form does the filtering.
const form = document.querySelector(".filter");
const rows = document.querySelectorAll("#areas tbody tr");
const shapes = document.querySelectorAll(".map a");

// As the server folds each row's text.
const folded = (text) => text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();

function filter() {
  const [text, status] = [form.elements.q.value, form.elements.status.value];
  const words = folded(text).split(/\s+/);
  const shown = new Set();
  for (const row of rows) {
    row.hidden = !(["", row.dataset.status].includes(status) && words.every((word) => row.dataset.text.includes(word)));
    if (!row.hidden) shown.add(row.querySelector("a").getAttribute("href"));
  }
  for (const shape of shapes) shape.classList.toggle("faded", !shown.has(shape.getAttribute("href")));
  document.querySelector("#shown").textContent = shown.size;
  for (const sorter of document.querySelectorAll("#areas thead a")) {
    const address = new URL(sorter.href);
    address.searchParams.set("q", text);
    address.searchParams.set("status", status);
    sorter.href = address;
  }
}

// An enlarged map opens on its middle, not on an empty corner.
document.querySelector("#enlarge")?.addEventListener("change", () => {
  const frame = document.querySelector(".sheets");
  const sheet = frame.querySelector("svg");
  frame.scrollTo((sheet.clientWidth - frame.clientWidth) / 2, (sheet.clientHeight - frame.clientHeight) / 2);
});

if (form) {
  form.querySelector("button").hidden = true;
  form.addEventListener("input", filter);
  form.addEventListener("submit", (event) => event.preventDefault());
  // After the browser has put back what was typed, on a return to the page.
  addEventListener("pageshow", filter);
}
