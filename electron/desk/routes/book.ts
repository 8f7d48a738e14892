export const bookRoutes = {};
