// Looks a place up at each key. The server draws the answer, as it does without scripts.
const PAUSE_MS = 50;
const PATIENCE_MS = 5000;
const form = document.getElementById("lookup");
const box = document.getElementById("q");
const answer = document.getElementById("answer");
let latest = 0;
let pause;
let settled = Promise.resolve();

async function show(query) {
  const mine = ++latest;
  answer.setAttribute("aria-busy", "true");
  let html = document.getElementById("failed").innerHTML;
  try {
    const response = await fetch(`/desk/answer?${query}`, { signal: AbortSignal.timeout(PATIENCE_MS) });
    if (response.ok) html = await response.text();
  } catch {
    // The failure replaces the answer: the last traveler's must not stay on screen.
  }
  if (mine !== latest) return;
  answer.innerHTML = html;
  answer.removeAttribute("aria-busy");
  document.getElementById("spoken").textContent = answer.querySelector("[data-spoken]")?.textContent ?? "";
}

function lookUp() {
  clearTimeout(pause);
  pause = undefined;
  settled = show(new URLSearchParams(new FormData(form)));
}

function step(by) {
  if (pause) lookUp();
  settled = settled.then(() => {
    const links = [...answer.querySelectorAll(".candidates a")];
    const at = links.findIndex((link) => link.hasAttribute("aria-current"));
    const next = links.at((at < 0 ? Math.min(by, 0) : at + by) % links.length);
    return next && show(next.search.slice(1));
  });
}

box.addEventListener("input", () => {
  latest++;
  answer.setAttribute("aria-busy", "true");
  clearTimeout(pause);
  pause = setTimeout(lookUp, PAUSE_MS);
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

form.addEventListener("submit", (event) => {
  event.preventDefault();
  if (pause || !answer.querySelector("[aria-current]")) lookUp();
  box.select();
});

answer.addEventListener("click", (event) => {
  const link = event.target.closest(".candidates a");
  if (!link) return;
  event.preventDefault();
  settled = show(link.search.slice(1));
  box.focus();
  box.select();
});

document.getElementById("keys").hidden = false;
box.select();
