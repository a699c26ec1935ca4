// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

import {YarApp} from "../../yar/YarApp.sol";
import {YarLib} from "../../yar/YarLib.sol";

/// Ends each transfer once: it arrives, or its owner gets it back. The destination alone decides which,
/// because the source never learns of a rejection.
/// A transfer is named by the YarTX that first carried it, `original`, whose payer is its owner.
abstract contract YarBridge is YarApp {
    using YarLib for YarLib.YarTX;

    enum Arrival {
        None,
        Received,
        Cancelled
    }

    /// A retry or a refund wraps the original, and must fit in a YarTX too.
    uint256 private constant MAX_TRANSFER_SIZE = YarLib.MAX_DATA_SIZE - 1024;

    /// Transfers that left this chain and were not refunded.
    mapping(bytes32 id => bool) public departed;
    mapping(uint256 initialChainId => mapping(bytes32 id => Arrival)) public arrivals;

    event TransferSent(bytes32 indexed id, address indexed owner, uint256 targetChainId);
    event TransferReceived(bytes32 indexed id);
    event TransferCancelled(bytes32 indexed id);
    event TransferRefunded(bytes32 indexed id);

    error YarBridgeUnknownChain(uint256 chainId);
    error YarBridgeUnknownTransfer(bytes32 id);
    error YarBridgeTransferEnded(bytes32 id, Arrival arrival);
    error YarBridgeTransferTooLarge(uint256 size);
    error YarBridgeNotOwner(address caller);
    error YarBridgeZeroRecipient();

    /// On the source: sends a transfer again.
    function retry(YarLib.YarTX calldata original) external payable returns (YarLib.YarTX memory) {
        _checkOwnDeparture(original);
        return _sendToPeer(original.targetChainId, abi.encodeCall(this.receiveRetry, (original)));
    }

    /// On the source, for an owner who cannot act on the destination. Anyone may then call `refund` there.
    function cancel(YarLib.YarTX calldata original) external payable returns (YarLib.YarTX memory) {
        _checkOwnDeparture(original);
        return _sendToPeer(original.targetChainId, abi.encodeCall(this.receiveCancel, (original.id())));
    }

    /// On the destination: cancels a transfer that has not arrived, and sends it back. May be repeated.
    function refund(YarLib.YarTX calldata original) external payable returns (YarLib.YarTX memory) {
        bytes32 id = original.id();
        if (original.targetChainId != block.chainid || original.target != address(this)) {
            revert YarBridgeUnknownTransfer(id);
        }
        if (arrivals[original.initialChainId][id] != Arrival.Cancelled) {
            _checkOwnerOf(original);
            _cancel(original.initialChainId, id);
        }
        return _sendToPeer(original.initialChainId, abi.encodeCall(this.receiveRefund, (original)));
    }

    function receiveTransfer(address recipient, bytes calldata assets) external {
        YarLib.YarTX memory original = _checkPeer();
        _arrive(original.initialChainId, original.id(), recipient, assets);
    }

    function receiveRetry(YarLib.YarTX calldata original) external {
        (address recipient, bytes memory assets) = _contents(original);
        _arrive(_checkPeer().initialChainId, original.id(), recipient, assets);
    }

    function receiveCancel(bytes32 id) external {
        _cancel(_checkPeer().initialChainId, id);
    }

    function receiveRefund(YarLib.YarTX calldata original) external {
        bytes32 id = original.id();
        if (_checkPeer().initialChainId != original.targetChainId || !departed[id]) {
            revert YarBridgeUnknownTransfer(id);
        }
        delete departed[id];
        emit TransferRefunded(id);
        (, bytes memory assets) = _contents(original);
        _release(original.payer, assets);
    }

    /// Sends assets that the caller has just locked or burned. `deposit` is coin for the user's hub account.
    function _depart(uint256 targetChainId, address recipient, bytes memory assets, uint256 deposit)
        internal
        returns (YarLib.YarTX memory sent)
    {
        sent = _send(_transfer(targetChainId, recipient, assets), deposit);
        bytes32 id = sent.id();
        departed[id] = true;
        emit TransferSent(id, sent.payer, targetChainId);
    }

    /// The YarTX that `_depart` sends.
    function _transfer(uint256 targetChainId, address recipient, bytes memory assets)
        internal
        view
        returns (YarLib.YarTX memory)
    {
        // Only a bridge on the destination could give them back, so its existence is not left to a default.
        if (!_isPeerRegistered(targetChainId)) revert YarBridgeUnknownChain(targetChainId);
        if (recipient == address(0)) revert YarBridgeZeroRecipient();
        if (assets.length > MAX_TRANSFER_SIZE) revert YarBridgeTransferTooLarge(assets.length);
        return _toPeer(targetChainId, abi.encodeCall(this.receiveTransfer, (recipient, assets)));
    }

    /// Unlocks or mints `assets` for `to`.
    function _release(address to, bytes memory assets) internal virtual;

    function _arrive(uint256 initialChainId, bytes32 id, address recipient, bytes memory assets) private {
        _end(initialChainId, id, Arrival.Received);
        emit TransferReceived(id);
        _release(recipient, assets);
    }

    function _cancel(uint256 initialChainId, bytes32 id) private {
        _end(initialChainId, id, Arrival.Cancelled);
        emit TransferCancelled(id);
    }

    function _end(uint256 initialChainId, bytes32 id, Arrival arrival) private {
        Arrival earlier = arrivals[initialChainId][id];
        if (earlier != Arrival.None) revert YarBridgeTransferEnded(id, earlier);
        arrivals[initialChainId][id] = arrival;
    }

    function _checkOwnDeparture(YarLib.YarTX calldata original) private view {
        bytes32 id = original.id();
        if (!departed[id]) revert YarBridgeUnknownTransfer(id);
        _checkOwnerOf(original);
    }

    function _checkOwnerOf(YarLib.YarTX calldata original) private view {
        if (_msgSender() != original.payer) revert YarBridgeNotOwner(_msgSender());
    }

    function _contents(YarLib.YarTX calldata original) private pure returns (address recipient, bytes memory assets) {
        return abi.decode(original.data[4:], (address, bytes));
    }
}
