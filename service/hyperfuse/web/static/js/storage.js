// Values that the browser keeps between visits.

/**
 * One value in "localStorage" or "sessionStorage". An embedded page may be denied both, and then uses memory.
 */
export function stored(storage, key) {
  let value = null;
  function attempt(work) {
    try {
      work(window[storage]);
    } catch {
      // `value` still holds it
    }
  }
  attempt((store) => (value = store.getItem(key)));
  return {
    get: () => value,
    set(next) {
      value = next;
      attempt((store) => (next === null ? store.removeItem(key) : store.setItem(key, next)));
    },
  };
}
