import { mountResults } from './mount.js';
import { mountTripFinder } from './trip-finder.js';

mountResults(document);
document.querySelectorAll('[data-trip-finder]').forEach(mountTripFinder);
