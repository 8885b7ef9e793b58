/** Something that the operator has to put right. Its message is one plain sentence. */
export class StartError extends Error {
  override readonly name = 'StartError';
}
