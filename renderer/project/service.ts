import { ServiceClient } from '../../core/service/api/client.ts';

/** The page's own address holds the token. */
export const service: ServiceClient = new ServiceClient(location.href);
