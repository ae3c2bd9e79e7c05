export { compose, flow } from "./flow.js"
export { identity, pipe } from "./pipe.js"
