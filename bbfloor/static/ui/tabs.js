// Where a line's tabs do not fit, the current one is brought into the middle.
const tabs = document.querySelector(".tabs");

new ResizeObserver(() => {
  const current = tabs.querySelector("[aria-current]");
  if (current) tabs.scrollLeft = current.offsetLeft - (tabs.clientWidth - current.offsetWidth) / 2;
}).observe(tabs);
