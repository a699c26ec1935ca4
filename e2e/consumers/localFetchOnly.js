// Preloaded into consumers' servers. With telemetry off, Next's dev server still asks for its newest version.
const { fetch } = globalThis

globalThis.fetch = async (resource, options) => {
  const { protocol, hostname } = new URL(resource.url ?? resource)
  if (protocol.startsWith('http') && !['localhost', '127.0.0.1', '[::1]'].includes(hostname))
    throw new TypeError(`Tests make no request to ${hostname}.`)
  return fetch(resource, options)
}
