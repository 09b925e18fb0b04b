// src/chart.js
var draw = () => console.log("drawn");
export {
  draw
};
