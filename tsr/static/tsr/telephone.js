// Shows what the simulated Station Masters say on the block telephone.
const telephone = document.getElementById("telephone");
let shown = "";

async function listen() {
  const heard = await fetch(telephone.dataset.url).then((reply) => reply.json()).then((it) => it.heard, () => []);
  if (heard.join() !== shown) {
    shown = heard.join();
    telephone.hidden = !heard.length;
    telephone.querySelector("div").replaceChildren(
      ...heard.map((words) => Object.assign(document.createElement("p"), { textContent: words })),
    );
  }
  setTimeout(listen, 700);
}
listen();
