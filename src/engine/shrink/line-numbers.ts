/** A message as it reads wherever its lines have moved. */
export const blurLineNumbers = (message: string): string =>
  message.replace(/\b([Ll]ines?|column) \d+(?:(?:, | and | to )\d+)*/g, '$1 #');
