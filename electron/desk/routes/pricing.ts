export const pricingRoutes = {};
