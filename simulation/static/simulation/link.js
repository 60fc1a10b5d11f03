// Tests the link without leaving the page, which would empty the password and the files.
document.addEventListener("click", async ({ target }) => {
  if (target.id !== "test-link") return;
  const outcome = document.getElementById("outcome");
  target.disabled = true;
  outcome.textContent = target.dataset.waiting;
  try {
    const answer = await fetch("test/", { method: "POST", body: new FormData(target.form), redirect: "error" });
    if (!answer.ok) throw new Error(answer.statusText);
    outcome.innerHTML = await answer.text();
  } catch {
    outcome.textContent = target.dataset.failed;
  }
  target.disabled = false;
  outcome.scrollIntoView({ block: "nearest" });
});
