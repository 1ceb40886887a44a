// The module that Trunk generates beside boot.js.
export default function start(options: { module_or_path: Promise<Response> }): Promise<unknown>;
