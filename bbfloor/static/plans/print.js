// The route sheet and the floor signs.

import { pageData } from "../ui/dom.js";
import { FloorPlan } from "../ui/floorplan.js";

document.getElementById("print").addEventListener("click", () => print());

const floor = document.querySelector(".floor");
if (floor) new FloorPlan(floor, { maxHeight: 380 }).draw(pageData("outline"));
