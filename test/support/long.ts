/** `npm test` leaves out the slowest repetitions, to stay within a quarter of an hour. `npm run test:all` runs them too. */
export const IS_LONG = import.meta.env.MODE === 'long';
