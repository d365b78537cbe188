// Writes numbers as people do, never with an exponent.
/* exported whole, brief, amount, percent, change */
"use strict";

/** @param {Intl.NumberFormatOptions} options */
const formatter = (options) => new Intl.NumberFormat("en", options).format;

const whole = formatter({ maximumFractionDigits: 0 });
const percent = formatter({ style: "percent" });
const brief = formatter({ notation: "compact", maximumSignificantDigits: 4 });
const cents = formatter({ minimumFractionDigits: 2, maximumFractionDigits: 2 });
const fraction = formatter({ minimumSignificantDigits: 3, maximumSignificantDigits: 3 });
const largeChange = formatter({ style: "percent", signDisplay: "exceptZero" });
const smallChange = formatter({ style: "percent", signDisplay: "exceptZero", maximumSignificantDigits: 2 });

/**
 * A reward, which may be a price or a rate of one in a million.
 *
 * @param {?number} [value]
 */
function amount(value) {
  if (typeof value !== "number") {
    return "–";
  }
  return (Number.isInteger(value) ? whole : Math.abs(value) < 1 ? fraction : cents)(value);
}

/**
 * 0.1 is "+10%". A small change keeps its sign, which may be all that the reader wants to know.
 *
 * @param {number} value
 */
const change = (value) => (Math.abs(value) < 0.1 ? smallChange : largeChange)(value).replace("-", "−");
