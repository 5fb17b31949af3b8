// Both pages load plotly.js as a classic script, which defines this name.
declare const Plotly: {
  newPlot(target: HTMLElement, traces: object[], layout: object, config: object): Promise<unknown>;
  react(target: HTMLElement, traces: object[], layout: object, config: object): Promise<unknown>;
};
