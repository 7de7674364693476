// The start of the explorer's page, which has its data within it. The playground has all the scripts but this one.

function start() {
  showPage(JSON.parse(byId("data").textContent ?? ""));
  const { name } = page.source.parts[0];
  byId("name").textContent = `${name.split("/").at(-1)}, ${page.strategy}`;
  document.title = `${name} · bigstep`;
  showPanes(byId("program"), [
    { id: "source", title: "Source", draw: drawSource },
    { id: "result", title: "Result", draw: drawResult },
  ]);
  // The furthest stages that the program has reached.
  const early = page.binding ? (page.is_typed ? ["binding", "typing"] : ["typing"]) : ["tokens", "syntax"];
  const running = page.steps ? ["steps", "environments"] : [];
  startPanes([...running, ...early, ...(page.compiled ? ["anf", "passes", "assembly"] : [])]);
}

start();
