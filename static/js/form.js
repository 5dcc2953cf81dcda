// What all forms share.

import { on, one } from "./dom.js";

// The browser cannot point at a bad field that is folded away.
document.addEventListener(
  "invalid",
  (event) => event.target instanceof Element && event.target.closest("details")?.setAttribute("open", ""),
  true,
);

// Empty fields would only lengthen the address.
on("formdata", "form", HTMLFormElement, (_, { formData }) => {
  const given = [...formData].filter(([, value]) => value !== "");
  for (const name of new Set(formData.keys())) formData.delete(name);
  for (const [name, value] of given) formData.append(name, value);
});

// The search may have been refined since the server wrote the language switch.
on("submit", ".languages form", HTMLFormElement, (form) => {
  const back = one("[name=back]", HTMLInputElement, form);
  if (back && one("#search", HTMLFormElement)) back.value = location.pathname + location.search;
});
