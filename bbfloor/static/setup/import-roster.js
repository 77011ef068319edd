// The preview of a roster.

import { byId, html, pageData } from "../ui/dom.js";
import { counted } from "../ui/figures.js";
import { redraw } from "./fields.js";
import { Upload } from "./upload.js";

const page = pageData("page");

const upload = new Upload(page, {
  reset() {},
  fields: () => ({ join: byId("join", HTMLInputElement).checked }),
  next: () => page.next,
  draw({ members }) {
    const known = members.filter((each) => each.known).length;
    byId("shape").hidden = !members.length;
    byId("summary").textContent = members.length
      ? `${counted(members.length - known, "new worker")}, ${known} to update`
      : "Nothing can be imported yet.";
    const skilled = members.some((each) => each.skills);
    byId("skills-heading").hidden = !skilled;
    redraw(
      byId("rows"),
      members.map((each) => row(each, skilled)),
    );
  },
});

function row({ code, name, speed, known, has_pin: pin, has_badge: badge, skills }, skilled) {
  const signIn = [pin && "PIN", badge && "Badge"].filter(Boolean).join(", ") || "None yet";
  const cells = [
    name || code,
    code,
    String(speed),
    signIn,
    ...(skilled ? [skills] : []),
    html("span", { class: `pill ${known ? "" : "good"}` }, known ? "Update" : "New"),
  ];
  return html(
    "tr",
    {},
    cells.map((cell) => html("td", {}, cell)),
  );
}

byId("join").addEventListener("change", () => upload.choose());
