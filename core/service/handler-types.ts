import type { RouteInput, RouteName, RouteReply } from './api/routes.ts';
import type { Attachment } from './attachment.ts';

type Answer<Name extends RouteName> =
  RouteReply<Name> extends ArrayBuffer ? Uint8Array | Attachment : RouteReply<Name>;

export type Handlers = {
  readonly [Name in RouteName]: (
    input: RouteInput<Name>,
    upload: Uint8Array,
  ) => Answer<Name> | Promise<Answer<Name>>;
};
