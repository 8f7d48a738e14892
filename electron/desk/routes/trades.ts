export const tradeRoutes = {};
