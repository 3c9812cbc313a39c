// Loads the report's data files. They are scripts, since a page on file:// may fetch nothing else.

window.harnessDeliver = (value) => {
  document.currentScript.delivered = value;
};

export function load(path) {
  return new Promise((resolve, reject) => {
    const script = document.createElement("script");
    script.onload = script.onerror = () => {
      script.remove();
      if (script.delivered) resolve(script.delivered);
      else reject(new Error(`Cannot load ${path}. Keep the report's folder whole, and unzip it first.`));
    };
    script.src = path;
    document.head.append(script);
  });
}

/** Base64 of zlib data, to an array of the given type. Null stays null. */
export async function inflate(base64, ArrayType = Uint8Array) {
  if (base64 === null) return null;
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  const stream = new Response(bytes).body.pipeThrough(new DecompressionStream("deflate"));
  return new ArrayType(await new Response(stream).arrayBuffer());
}
