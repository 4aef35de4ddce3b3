export { scoreMutants as run } from "../authoring/mutation-score.ts";
