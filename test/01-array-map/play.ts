import { ArrayMap } from "#work/01-array-map/array-map.ts";
import { tablePlayground } from "../harness/playground.ts";
import { arrayRig } from "./support/rig.ts";

export default tablePlayground({ ArrayMap }, arrayRig, null);
