/** Something that the operator has to put right. Its message is a plain sentence for each thing. */
export class StartError extends Error {
  override readonly name = 'StartError';
}
