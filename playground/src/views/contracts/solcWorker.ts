// A classic worker with no imports, because only that kind can run emscripten's script as it is.
declare function importScripts(url: string): void

declare const Module: {
  cwrap(name: string, result: string | null, parameters: string[]): (...args: unknown[]) => string
}

addEventListener('message', ({ data, ports: [reply] }: MessageEvent<Record<string, string>>) => {
  const { compilerUrl = '', input } = data
  if (typeof Module === 'undefined') importScripts(compilerUrl)
  const compile = Module.cwrap('solidity_compile', 'string', ['string', 'number', 'number'])
  reply?.postMessage(compile(input, 0, 0))
  Module.cwrap('solidity_reset', null, [])()
})
