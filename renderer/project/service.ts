import { ServiceClient } from '../../core/service/api/client.ts';

/** The page's own address holds the token. */
export const service: ServiceClient = new ServiceClient(location.href, async (address) => {
  history.replaceState(null, '', address);
  // This renews the cookie that admits the scripts which the page has not loaded yet.
  await fetch(address, { method: 'HEAD' });
});
