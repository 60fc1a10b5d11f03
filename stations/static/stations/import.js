// Sends the form without leaving the page, so that the file stays chosen from the preview to the save.
const form = document.getElementById("task");
const outcome = document.getElementById("outcome");

// What is saved must be what was previewed.
form.addEventListener("input", () => outcome.querySelector("[name=save]")?.remove());

form.addEventListener("submit", async (event) => {
  event.preventDefault();
  const body = new FormData(form, event.submitter);
  outcome.textContent = outcome.dataset.waiting;
  try {
    const response = await fetch(location.href, { method: "POST", body, headers: { "X-Keep-Page": "1" } });
    if (response.headers.has("X-Go-To")) return location.assign(response.headers.get("X-Go-To"));
    const page = new DOMParser().parseFromString(await response.text(), "text/html");
    outcome.replaceChildren(...page.getElementById("outcome").childNodes);
    outcome.scrollIntoView({ block: "nearest" });
  } catch {
    outcome.textContent = outcome.dataset.failed;
  }
});
