// D3, which ships as a script that sets a global.

import "../../vendor/d3/d3.min.js";

export default globalThis.d3;
