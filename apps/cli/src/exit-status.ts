export const EXIT = { failure: 1, badInput: 2, noPlan: 3, interrupted: 130 } as const;
