import { UnauthorizedException } from '@nestjs/common';
import {
  type EntityPolicy,
  filter,
  type FilterPredicate,
  ODataPolicy,
  type PolicyContext,
} from 'nestjs-versioned-odata';
import {
  Category,
  Customer,
  Employee,
  Order,
  Order_Detail,
  Product,
  Shipper,
  Supplier,
} from '../entities/index.js';
import type { PortalRequest } from './guards.js';

type Context = PolicyContext<PortalRequest>;

const IN_PORTAL = { service: 'portal' };

/** Undefined for staff. */
function customerOf({ request: { caller } }: Context): string | undefined {
  if (!caller) throw new UnauthorizedException();
  return caller.customerId;
}

@ODataPolicy(Customer, IN_PORTAL)
class CustomerPolicy implements EntityPolicy<Customer, PortalRequest> {
  rows(context: Context): FilterPredicate | true {
    const id = customerOf(context);
    return id === undefined || filter`CustomerID eq ${id}`;
  }
}

@ODataPolicy(Order, IN_PORTAL)
class OrderPolicy implements EntityPolicy<Order, PortalRequest> {
  rows(context: Context): FilterPredicate | true {
    const id = customerOf(context);
    return id === undefined || filter`CustomerID eq ${id}`;
  }

  hiddenProperties(context: Context): 'Freight'[] {
    return customerOf(context) === undefined ? [] : ['Freight'];
  }
}

@ODataPolicy(Order_Detail, IN_PORTAL)
class OrderDetailPolicy implements EntityPolicy<Order_Detail, PortalRequest> {
  rows(context: Context): FilterPredicate | true {
    const id = customerOf(context);
    return id === undefined || filter`Order/CustomerID eq ${id}`;
  }
}

@ODataPolicy(Category, IN_PORTAL)
@ODataPolicy(Customer, IN_PORTAL)
@ODataPolicy(Employee, IN_PORTAL)
@ODataPolicy(Product, IN_PORTAL)
@ODataPolicy(Shipper, IN_PORTAL)
@ODataPolicy(Supplier, IN_PORTAL)
class OnlyStaffWrite implements EntityPolicy<object, PortalRequest> {
  canWrite(context: Context): boolean {
    return customerOf(context) === undefined;
  }
}

export const POLICIES = [CustomerPolicy, OrderPolicy, OrderDetailPolicy, OnlyStaffWrite];
