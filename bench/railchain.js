// The built package, as it is published.
export * from "../dist/esm/index.js"
