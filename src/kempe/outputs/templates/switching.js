"use strict";

/** Let the reader choose among the answers. Only the chosen one is in the document, so only that prints. */
function switchAnswers(startPage) {
  const main = document.querySelector("main");
  const choice = document.getElementById("choice");
  const alternatives = [...document.querySelectorAll("body > template")];
  const bodies = [main.firstElementChild.cloneNode(true), ...alternatives.map(({ content }) => content.firstElementChild)];
  choice.addEventListener("change", () => {
    const body = bodies[choice.selectedIndex].cloneNode(true);
    main.replaceChildren(body);
    document.querySelector("header .facts").textContent = body.dataset.facts;
    startPage();
  });
  choice.hidden = false;
  startPage();
}
