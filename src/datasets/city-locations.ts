import { CREDITS, coordinates, SHAPES, searchKey, text } from './common.js';
import type { Dataset, Field } from './dataset.js';

const DEGREES = '[-+]?[0-9]+(\\.[0-9]+)?';

function orFromLocation(field: Field): Field {
  const part = field.name === 'longitude' ? 1 : 2;
  const compute = `coalesce(${field.name}, try_cast(split_part(location, '_', ${part}) as double))`;
  return { ...field, required: true, compute };
}

export const cityLocations: Dataset = {
  name: 'city-locations',
  title: 'City locations',
  file: 'a file of lines such as Denver,-104.99_39.74',
  credit: CREDITS.user,
  table: 'city_locations',
  description: 'Named points from which to look for the nearest airports.',
  revision: 2,
  key: ['city'],
  needs: [['city'], ['location']],
  positions: [['city', 'location']],
  shape: { city: SHAPES.words, location: new RegExp(`^${DEGREES}_${DEGREES}$`) },
  fields: [
    text('city', 'City name.', ['name'], { required: true }),
    text('location', 'longitude_latitude.', ['coordinates', 'lon lat'], {
      transient: true,
      format: { pattern: `${DEGREES}_${DEGREES}`, expected: 'longitude_latitude, such as -104.99_39.74' },
    }),
    ...coordinates().map(orFromLocation),
    searchKey('city'),
  ],
  checks: [
    {
      failsWhen: `abs(try_cast(split_part(location, '_', 1) as double)) > 180
        or abs(try_cast(split_part(location, '_', 2) as double)) > 90`,
      reason: 'the location is not on the globe; longitude comes first',
    },
  ],
};
