// Zooms and pans a picture in its frame: by wheel and drag, by pinch, and by keyboard.

const MOST_SCALE = 32;
const KEY_ZOOM = 1.5;
/** A press of an arrow key moves the picture by this share of the frame. */
const KEY_PAN = 0.15;
/** The wheel's pixels that double the scale. A line counts as so many pixels. */
const WHEEL_PER_DOUBLING = 300;
const PIXELS_PER_LINE = 30;
/** @type {Record<string, [number, number]>} */
const ARROWS = { ArrowLeft: [1, 0], ArrowRight: [-1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };

/** @typedef {{ x: number, y: number }} Spot In shares of the frame, from its top left corner. */

/**
 * @param {HTMLElement} frame
 * @param {HTMLElement} picture It fills the frame.
 */
export function makeZoomable(frame, picture) {
  const middle = { x: 0.5, y: 0.5 };
  let [scale, corner] = [1, { x: 0, y: 0 }];
  /** @type {Map<number, Spot>} The fingers that are down, or the mouse. */
  const pointers = new Map();

  /**
   * Scales by a factor, and brings what was at one spot to another. The frame stays full.
   * @param {number} factor
   * @param {Spot} from
   */
  function move(factor, from, to = from) {
    const next = Math.min(Math.max(scale * factor, 1), MOST_SCALE);
    /** @param {"x" | "y"} axis */
    const moved = (axis) => Math.min(Math.max(to[axis] - ((from[axis] - corner[axis]) * next) / scale, 1 - next), 0);
    [scale, corner] = [next, { x: moved("x"), y: moved("y") }];
    picture.style.transform = `translate(${100 * corner.x}%, ${100 * corner.y}%) scale(${scale})`;
  }

  /** @type {(event: MouseEvent) => Spot} */
  function spotOf({ clientX, clientY }) {
    const { left, top, width, height } = frame.getBoundingClientRect();
    return { x: (clientX - left) / width, y: (clientY - top) / height };
  }

  /** The middle of the first two pointers, and the pixels between them. */
  function grip() {
    const [one, other = one] = pointers.values();
    const spread = Math.hypot((one.x - other.x) * frame.clientWidth, (one.y - other.y) * frame.clientHeight);
    return { x: (one.x + other.x) / 2, y: (one.y + other.y) / 2, spread };
  }

  const actions = {
    zoomIn: () => move(KEY_ZOOM, middle),
    zoomOut: () => move(1 / KEY_ZOOM, middle),
    showAll: () => move(0, middle),
  };
  /** @type {Record<string, () => void>} */
  const keys = { "+": actions.zoomIn, "=": actions.zoomIn, "-": actions.zoomOut, 0: actions.showAll };
  for (const [key, [x, y]] of Object.entries(ARROWS)) {
    keys[key] = () => move(1, middle, { x: middle.x + KEY_PAN * x, y: middle.y + KEY_PAN * y });
  }

  frame.addEventListener("keydown", (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey || !Object.hasOwn(keys, event.key)) return;
    event.preventDefault();
    keys[event.key]();
  });
  frame.addEventListener("wheel", (event) => {
    if (scale === 1 && event.deltaY > 0) return; // there is no more to see, so the page scrolls
    event.preventDefault();
    move(2 ** ((-event.deltaY * (event.deltaMode ? PIXELS_PER_LINE : 1)) / WHEEL_PER_DOUBLING), spotOf(event));
  }, { passive: false });
  frame.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    frame.setPointerCapture(event.pointerId);
    pointers.set(event.pointerId, spotOf(event));
  });
  frame.addEventListener("pointermove", (event) => {
    if (!pointers.has(event.pointerId)) return;
    const before = grip();
    pointers.set(event.pointerId, spotOf(event));
    const after = grip();
    move(before.spread > 0 ? after.spread / before.spread : 1, before, after);
  });
  frame.addEventListener("lostpointercapture", (event) => pointers.delete(event.pointerId));
  return actions;
}
