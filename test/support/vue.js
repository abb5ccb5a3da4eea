import { ref } from 'vue';

/** What an app reads back from a `ref()`: a proxy of the value. */
export const inRef = (value) => ref(value).value;
export const asIs = (value) => value;

/** Identity goes wrong where one value is a proxy and another is not, so each test takes two wrappers. */
export const MIXES = [
  ['the first', inRef, asIs],
  ['the second', asIs, inRef],
  ['both', inRef, inRef],
];
