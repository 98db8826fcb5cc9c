// Links that are a site's own business. The gateway must refuse each, and every kind of rule leave it alone.
import { words } from '../../src/sites/kit/pattern.js';

/** On paths that would otherwise be taken for content. */
const MARKED = words(`
  www.instagram.com/step_two/?client_id=1&redirect_uri=https%3A%2F%2Fa.test
  www.pinterest.com/hello/there/?code=1a2b3c&state=4
  www.tumblr.com/hello?Token=1a2b3c
  x.com/hello?oauth_token=1a2b3c
  www.twitch.tv/hello#access_token=1a2b3c
  soundcloud.com/ann/demo?secret_token=s-1a2b3c
  github.com/hello?return_to=%2Fann
  www.youtube.com/watch?v=Ot7erPup001&id_token=1a2b3c
  blog.example.org/slow-reading-a6e3e9f8e306?token=1a2b3c
`);

export const OWN_PAGES = [...MARKED].map((link) => `https://${link}`);
