export const marketRoutes = {};
