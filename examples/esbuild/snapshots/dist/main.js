// src/main.js
import("./chunks/chart-YESKA5HB.js").then(({ draw }) => draw());
