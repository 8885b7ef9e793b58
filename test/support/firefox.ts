import { once } from 'node:events';
import net from 'node:net';
import { program } from './programs.js';

/** No name is looked up, and whatever is not for loopback goes to a proxy at this port, with no way round it. */
function confinedTo(port) {
  return {
    'network.dns.disabled': true,
    'network.trr.mode': 5,
    'network.captive-portal-service.enabled': false,
    'network.proxy.type': 1,
    'network.proxy.http': '127.0.0.1',
    'network.proxy.http_port': port,
    'network.proxy.ssl': '127.0.0.1',
    'network.proxy.ssl_port': port,
    'network.proxy.allow_bypass': false,
    'network.proxy.failover_direct': false,
  };
}

/** Firefox as its users have it, driven by WebDriver BiDi. */
export async function launchFirefox(downloadsPath) {
  // From 1.65 on, Playwright sends `emulation.setMediaFeaturesOverride`, which Firefox ESR 153 does not know.
  const { firefox } = await import('playwright-for-firefox');
  const deadEnd = net.createServer((socket) => socket.destroy()).unref();
  await once(deadEnd.listen(0, '127.0.0.1'), 'listening');
  const browser = await firefox.launch({
    channel: 'moz-firefox',
    executablePath: program('firefox-esr'),
    downloadsPath,
    firefoxUserPrefs: {
      ...confinedTo(deadEnd.address().port),
      // Firefox has no permission for the clipboard that a test could grant.
      'dom.events.testing.asyncClipboard': true,
      'ui.prefersReducedMotion': 1,
      'dom.ipc.processPrelaunch.enabled': false,
    },
  });
  return browser.on('disconnected', () => deadEnd.close());
}
