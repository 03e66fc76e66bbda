// A late import of this CommonJS package would have no named exports in the bundle.
export { decodePng } from "npm:@lunapaint/png-codec@0.2.0";
