export const EARTH_RADIUS_KM = 6371.01;
