// Looks a place up at each key. The server draws the answer, as it does without scripts.
// Everything is posted: a boarding pass holds a name, and a tick is a health answer.
const PAUSE_MS = 50;
// For a scanner that ends with no Enter.
const SCAN_PAUSE_MS = 400;
const PATIENCE_MS = 5000;
const PASS = /(M[1-9])[A-Z](?:[A-Z/'.-]| (?!\d)).{0,18}/i;
const address = document.querySelector(".desk").dataset.answer;
// A rule that does not ask where one has been has no box.
const box = document.getElementById("q");
const answer = document.getElementById("answer");
let latest = 0;
let pause;
let settled = Promise.resolve();
let scanned = "";

async function show(body) {
  const mine = ++latest;
  answer.setAttribute("aria-busy", "true");
  let html = document.getElementById("failed").innerHTML;
  try {
    const response = await fetch(address, { method: "POST", body, signal: AbortSignal.timeout(PATIENCE_MS) });
    if (response.ok) html = await response.text();
  } catch {
    // The failure replaces the answer: the last traveler's must not stay on screen.
  }
  if (mine !== latest) return;
  const focused = answer.contains(document.activeElement) && document.activeElement.id;
  answer.innerHTML = html;
  answer.removeAttribute("aria-busy");
  if (focused) document.getElementById(focused)?.focus({ preventScroll: true });
  const route = answer.querySelector("[data-scanned]")?.dataset.scanned;
  // Half a pass stays in the box, since the rest may be on its way.
  if (route) {
    box.value = scanned = route;
    box.select();
  }
  const spoken = answer.querySelectorAll("[data-spoken], [data-ruled]");
  document.getElementById("spoken").textContent = [...spoken].map((one) => one.textContent).join(" ");
}

function lookUp() {
  clearTimeout(pause);
  pause = undefined;
  // The name does not even leave this page.
  const q = box.value.replace(PASS, (found, start) => start.padEnd(found.length, "X"));
  settled = show(new URLSearchParams({ q, scanned }));
}

function step(by) {
  if (pause) lookUp();
  settled = settled.then(() => {
    const links = [...answer.querySelectorAll(".candidates a")];
    const at = links.findIndex((link) => link.hasAttribute("aria-current"));
    const next = links.at((at < 0 ? Math.min(by, 0) : at + by) % links.length);
    return next && show(new URLSearchParams(next.search));
  });
}

answer.addEventListener("change", (event) => {
  settled = show(new URLSearchParams(new FormData(event.target.form)));
});

answer.addEventListener("submit", (event) => {
  event.preventDefault();
  // Enter among the ticks presses the only button, which clears them for the next traveler.
  settled = show(new URLSearchParams([...new FormData(event.target), ["clear", "1"]]));
});

if (box) {
  box.addEventListener("input", () => {
    latest++;
    scanned = "";
    answer.setAttribute("aria-busy", "true");
    clearTimeout(pause);
    pause = setTimeout(lookUp, PASS.test(box.value) ? SCAN_PAUSE_MS : PAUSE_MS);
  });

  box.addEventListener("keydown", (event) => {
    if (event.isComposing) return;
    if (event.key === "ArrowDown" || event.key === "ArrowUp") {
      event.preventDefault();
      step(event.key === "ArrowDown" ? 1 : -1);
    } else if (event.key === "Escape") {
      box.value = "";
      lookUp();
    }
  });

  // A scanner types wherever the focus was left.
  document.addEventListener("keydown", (event) => {
    const typed = event.key.length === 1 && event.key !== " " && !(event.ctrlKey || event.metaKey || event.altKey);
    if (typed && !event.target.matches("input:not([type=radio])")) {
      box.focus();
      box.select();
    }
  });

  box.form.addEventListener("submit", (event) => {
    event.preventDefault();
    if (pause || !answer.querySelector("[aria-current], [data-scanned]:not([data-scanned=''])") || answer.querySelector(":checked")) lookUp();
    box.select();
  });

  answer.addEventListener("click", (event) => {
    const link = event.target.closest(".candidates a");
    if (!link) return;
    event.preventDefault();
    settled = show(new URLSearchParams(link.search));
    box.focus();
    box.select();
  });

  document.getElementById("keys").hidden = false;
  box.select();
}
