// Elements and pickers. Text enters the page only as text nodes.

const byId = (id) => document.getElementById(id);

function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

// Fills a picker with [label, value] choices and calls `show` with the chosen value, now and after each change.
// The choice stays if the new list has it too.
function pick(id, choices, show, first = 0) {
  const select = byId(id);
  const kept = choices.findIndex(([label]) => label === select.selectedOptions[0]?.label);
  select.replaceChildren();
  for (const [label] of choices) select.append(element("option", { label }, label));
  select.selectedIndex = kept < 0 ? first : kept;
  select.disabled = choices.length < 2;
  select.onchange = () => show(choices[select.selectedIndex][1]);
  select.onchange();
}

function showPicker(id, isShown) {
  byId(id).parentElement.hidden = !isShown;
}
