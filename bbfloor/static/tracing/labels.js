// The form for labels: only the fields that its choice needs, and the printer as it was last time.
const form = document.getElementById("labels");
const KEPT = ["size", "format", "dpi"];

function showFields() {
  for (const group of form.querySelectorAll("[data-for]")) {
    group.hidden = !group.dataset.for.split(" ").includes(form.elements.what.value);
    group.querySelector("input").disabled = group.hidden;
  }
}

function remember(name) {
  const field = form.elements[name];
  const key = `bbfloor.labels.${name}`;
  const kept = localStorage.getItem(key);
  if ([...field.options].some((option) => option.value === kept)) field.value = kept;
  field.addEventListener("change", () => localStorage.setItem(key, field.value));
}

if (form) {
  form.elements.what.addEventListener("change", showFields);
  showFields();
  KEPT.forEach(remember);
  const own = document.getElementById("own-label");
  own?.addEventListener("click", () => {
    const address = new URL(own.href);
    for (const name of KEPT) address.searchParams.set(name, form.elements[name].value);
    own.href = address;
  });
}
