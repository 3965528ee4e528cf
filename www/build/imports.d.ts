/** The imports that packed.ts and script.ts answer. */

declare module '*?packed' {
  const base64: string;
  export default base64;
}

declare module '*?packed-url' {
  const url: string;
  export default url;
}

declare module '*?script' {
  const code: string;
  export default code;
}
