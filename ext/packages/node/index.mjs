export { default, getLoadablePath, load } from "./index.cjs";
